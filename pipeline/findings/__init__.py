"""Find what happened over the whole timeline, and tell it. docs/findings.md describes how."""
