"""Programs for those who work on pdmtp."""
