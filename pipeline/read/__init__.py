"""Read files into documents.

`sources` unpacks folders and archives. A reader in `formats` turns each file into a `Table` of text
cells. `columns` guesses what each column is for, and `corpus` makes documents of the rows.
"""
