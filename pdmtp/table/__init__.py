"""Finding and validating columns, grouping rows, attaching results. No statistics here."""
