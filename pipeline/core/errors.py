"""Define the one exception that is shown to users as it is."""


class UserError(Exception):
    """A mistake that the user can put right. The message names the cause, in plain words."""
