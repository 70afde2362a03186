"""The versions of each collection's list of topics, with its corrections, and what a language model has written."""

import sqlalchemy as sql
from alembic import op

revision, down_revision = "2", "1"


def upgrade() -> None:
    op.create_table(
        "topic_lists",
        *(sql.Column(name, sql.String, nullable=False) for name in ("collection", "version", "previous", "summary")),
        sql.Column("packed", sql.LargeBinary, nullable=False),
        sql.Column("created", sql.Double, nullable=False),
        sql.PrimaryKeyConstraint("collection", "version"),
    )
    op.create_table(
        "model_texts",
        *(
            sql.Column(name, sql.String, nullable=False)
            for name in ("collection", "subject", "model", "sources", "content")
        ),
        sql.Column("created", sql.Double, nullable=False),
        sql.PrimaryKeyConstraint("collection", "subject"),
    )
