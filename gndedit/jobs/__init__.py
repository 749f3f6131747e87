"""Long work with progress, cancel and resume, and the files that it reads."""
