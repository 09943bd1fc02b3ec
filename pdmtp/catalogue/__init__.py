"""What a method is: its declaration, guarantee, kind of result and sources. No methods here."""
