"""Tables whose columns play roles, from text, workbooks, data frames or rows."""
