"""CSV, spreadsheets and JSON records, with each row as a document."""
