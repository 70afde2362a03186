"""Files in, documents out.

A reader turns one file into a `Table` of text cells. `columns` guesses what each column is for, and
`corpus` makes documents of the rows.
"""
