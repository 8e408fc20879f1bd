"""Tables, feeds and workbooks to flights."""
