"""The editor's pages and fragments."""

# Importing a module registers its assistants, in the order of the menu.
