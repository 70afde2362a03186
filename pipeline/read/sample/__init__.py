"""Generate the sample: reviews of an invented grocery delivery service, with a story to find."""

NAME = "sample-reviews"
TITLE = "Invented grocery reviews"
NOTE = "Thimblecart is an invented business. A program wrote these reviews, their ratings and their story."
