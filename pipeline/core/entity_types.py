"""List the types of entity, each with its heading."""

TYPES = {"person": "People", "organisation": "Organisations", "place": "Places", "date": "Dates", "money": "Money"}
NAME_TYPES = ("person", "organisation", "place")
