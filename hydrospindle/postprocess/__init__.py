"""Turn result tables into what people read: the report, the site, the summary and the exports."""
