"""Problems, plans, separation rules and errors. Imports nothing else of the package."""
