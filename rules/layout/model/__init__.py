"""A batch of layouts as tables. `reads_of(batch)` and its like build each table once.

A column that is named after a table, such as `layout` or `read`, holds row numbers of that table.
"""
