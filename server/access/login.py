"""Sign in with a password or through OpenID Connect, and come back to where one was going."""

import functools
import hmac
import re
import secrets
import time
from typing import Any

import sqlalchemy as sql
from flask import Blueprint, redirect, render_template, request, session, url_for

from server.access.roles import Role, requires
from server.access.visitor import PASSWORDS, is_configured, password_digest, visitor
from server.catalog import transaction
from server.catalog.tables import attempts
from server.settings import CLIENT_ID, CLIENT_SECRET, ISSUER, SCOPES, setting

MINUTES = 10
MOST_FROM_ONE_ADDRESS, MOST_FROM_ALL = 10, 300  # wrong passwords in those minutes

login_routes = Blueprint("login", __name__, template_folder="templates")


@login_routes.route("/login", methods=["GET", "POST"])
@requires(Role.ANONYMOUS)
def sign_in() -> Any:
    if not is_configured():
        return redirect("/")
    if request.method == "GET":
        return _form()
    attempt = _count_attempt()
    if not attempt:
        return (
            _form(f"Too many wrong passwords. Try again in {MINUTES} minutes."),
            429,
            {"Retry-After": str(60 * MINUTES)},
        )
    proof = password_digest(request.form.get("password", ""))
    if not any(
        setting(name) and hmac.compare_digest(proof, password_digest(setting(name))) for name in PASSWORDS.values()
    ):
        return _form("That password is wrong."), 401
    with transaction() as catalog:
        catalog.execute(attempts.delete().filter_by(id=attempt))
    return _signed_in(_destination(), proof=proof)


@login_routes.get("/login/oidc")
@requires(Role.ANONYMOUS)
def oidc_redirect() -> Any:
    if not setting(ISSUER):
        return redirect("/login")
    session["next"] = _destination()
    try:
        return _provider(setting(ISSUER)).authorize_redirect(url_for(".oidc_callback", _external=True))
    except OSError:
        return _form("The sign-in provider cannot be reached."), 502


@login_routes.get("/login/callback")
@requires(Role.ANONYMOUS)
def oidc_callback() -> Any:
    from authlib.common.errors import AuthlibBaseError
    from joserfc.errors import JoseError

    if not setting(ISSUER):
        return redirect("/login")
    try:
        claims = _provider(setting(ISSUER)).authorize_access_token()["userinfo"]
    except (AuthlibBaseError, JoseError, OSError, KeyError):
        return _form("The provider did not confirm who you are. Please try again."), 401
    groups = claims.get("groups") or []
    names = [claims["sub"], *([groups] if isinstance(groups, str) else groups)]
    if claims.get("email") and claims.get("email_verified") in (True, "true"):
        names.append(claims["email"])
    answer = _signed_in(session.get("next", "/"), names=[str(name).casefold() for name in names])
    return answer if visitor().role > Role.ANONYMOUS else (_form("Your account has no access to this site."), 403)


@login_routes.post("/logout")
@requires(Role.ANONYMOUS)
def sign_out() -> Any:
    session.clear()
    return redirect("/login")


def _signed_in(destination: str, **identity: object) -> Any:
    session.clear()
    session.update(identity)
    session.permanent = True
    return redirect(destination)


def _destination() -> str:
    """Return where to go after signing in. It is always an address on this site."""
    wanted = request.args.get("next", "")
    return wanted if re.fullmatch(r"/(?![/\\])[^\x00-\x1f]*", wanted) else "/"


def _form(problem: str = "") -> str:
    ways = {"by_password": any(map(setting, PASSWORDS.values())), "by_provider": bool(setting(ISSUER))}
    return render_template("login.html", problem=problem, destination=_destination(), **ways)


def _count_attempt() -> str | None:
    """Record a password attempt and return its id, or None if there were too many.

    It is counted before the password is checked, so that parallel attempts gain nothing.
    """
    attempt, address = secrets.token_hex(8), request.remote_addr or ""
    with transaction() as catalog:
        catalog.execute(attempts.delete().where(attempts.c.made < time.time() - 60 * MINUTES))
        catalog.execute(attempts.insert().values(id=attempt, address=address, made=time.time()))
    with transaction() as catalog:
        addresses = list(catalog.scalars(sql.select(attempts.c.address)))
        if addresses.count(address) <= MOST_FROM_ONE_ADDRESS and len(addresses) <= MOST_FROM_ALL:
            return attempt
        catalog.execute(attempts.delete().filter_by(id=attempt))
    return None


@functools.cache
def _provider(issuer: str) -> Any:
    from authlib.integrations.flask_client import OAuth
    from flask import current_app

    return OAuth(current_app).register(
        "provider",
        client_id=setting(CLIENT_ID),
        client_secret=setting(CLIENT_SECRET),
        server_metadata_url=f"{issuer.rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={
            "scope": setting(SCOPES) or "openid email profile",
            "code_challenge_method": "S256",
            "default_timeout": 10,
        },
    )
