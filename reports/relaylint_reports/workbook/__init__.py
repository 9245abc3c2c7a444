"""The Excel report and the test plan's workbook."""
