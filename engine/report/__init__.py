"""Result tables, CSV and HTML."""
