"""One public function for each method, a file for each topic."""
