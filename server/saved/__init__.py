"""What users save besides collections: views, selections, boards and designs."""
