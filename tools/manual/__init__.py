"""The manual: its generated pages, and the site."""
