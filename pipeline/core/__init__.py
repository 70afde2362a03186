"""This package holds what every stage shares: array types, tables, options, periods, errors and progress."""
