"""Divide the map into the regions that a view asks for."""

from pipeline.query import divisions
from server.links.settings import COLUMN, SETTINGS
from server.links.view import View


def division_of(view: View) -> divisions.Division:
    collection = view.collection
    if view.settings.get("view") == "galaxy":
        return divisions.galaxy_division(collection)
    match view.settings.get("regions", "topics"):
        case "topics":
            return divisions.topic_division(collection)
        case "distance":
            return divisions.distance_division(collection, float(view.settings.get("gap", SETTINGS["gap"].default)))
        case "seeds":
            return divisions.seed_division(collection, view.values("seed"))
        case column:
            return divisions.column_division(collection, column.removeprefix(COLUMN))
