"""From solutions to what people read: gap fits, tables, fields, figures and the report."""
