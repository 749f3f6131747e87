"""One change to many records: a preview, a job, and one undo."""
