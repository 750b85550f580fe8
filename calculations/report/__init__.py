"""The calculation report of a submission (計算書), and a project's results as a workbook."""
