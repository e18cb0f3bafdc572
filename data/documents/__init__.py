"""Tables, HTML, Markdown and paged text, each as plain text with a map of offsets."""
