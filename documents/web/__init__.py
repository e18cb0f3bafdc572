"""HTML and Markdown, as a reader sees them."""
