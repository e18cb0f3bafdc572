"""Messages and mailboxes, and the marks of quotation in their text."""
