"""Evidence that the methods are right: the audit of their guarantees, and the papers' studies."""
