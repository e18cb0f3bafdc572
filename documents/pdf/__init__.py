"""PDF files, and text in pages."""
