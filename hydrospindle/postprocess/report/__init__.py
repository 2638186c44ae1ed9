"""The HTML pages: each study's report, the comparison of studies, and the published site."""
