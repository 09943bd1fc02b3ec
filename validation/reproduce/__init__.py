"""The studies of the source papers, run again with pdmtp and set beside what the papers print."""
