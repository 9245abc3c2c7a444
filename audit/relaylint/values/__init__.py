"""What rules compute with: cells, numbers that keep their sums, and unknown values."""
