"""The classical procedures for the familywise error rate and for false discoveries."""
