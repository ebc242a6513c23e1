"""What the calculation report says, as headings, paragraphs, tables and figures."""
