"""Read what a browser would find behind a link, over HTTP alone, so that it works on every release."""

import csv
import io
import re
from urllib.parse import urlsplit

import requests


def page(client, link):
    """Return what Dash's router answers for a link, as JSON text."""
    parts = urlsplit(link)
    location = [
        {"id": "_pages_location", "property": name, "value": value}
        for name, value in [("pathname", parts.path), ("search", f"?{parts.query}")]
    ]
    request = {
        "output": ".._pages_content.children..._pages_store.data..",
        "outputs": [{"id": "_pages_content", "property": "children"}, {"id": "_pages_store", "property": "data"}],
        "inputs": location,
        "state": location,
        "changedPropIds": [],
    }
    return client.post("/_dash-update-component", json=request).text.replace("\\u002f", "/")


def api_of(client, link):
    """Return the address under which the page fetches its data, or None if the page shows no collection."""
    found = re.search(r'"api":"([^"]+)"', page(client, link))
    return found and found[1]


def download(client, link):
    """Follow a link and return the rows of its CSV download, header first, or None if it opens no collection."""
    while (response := client.get(link)).location:
        link = response.location
    api = api_of(client, link)
    if not api:
        return None
    response = client.get(f"{api}/documents.csv?{urlsplit(link).query}")
    assert response.status_code == 200, response.text
    return rows_of(response.text.removeprefix("\ufeff"))


def rows_of(text):
    return list(csv.reader(io.StringIO(text, newline="")))


def ids_behind(client, link):
    """Return the ids of a link's documents: in their order if the link asks for one, and otherwise sorted."""
    rows = download(client, link)
    if rows is None:
        return None
    ids = [row[0] for row in rows[1:]]
    return ids if "sort=" in link else sorted(ids)


def access_settings(issuer):
    return {"TEXTONIC_OIDC_ISSUER": issuer, "TEXTONIC_OIDC_CLIENT_ID": "textonic", "TEXTONIC_EDITORS": "editors"}


def signed_in(server, claims, group):
    """Return a client of a member of `group`, or of nobody for "anonymous". `claims` are those of the mock provider."""
    client = server.test_client()
    if group != "anonymous":
        claims["groups"] = [group]
        answer = requests.get(client.get("/login/oidc").location, allow_redirects=False, timeout=10)
        assert client.get(answer.headers["Location"]).location == "/"
    return client
