"""Files to text or cells: plain text, archives and workbooks."""
