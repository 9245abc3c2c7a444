"""What the reports say, whatever their format."""
