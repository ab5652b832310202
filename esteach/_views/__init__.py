"""Charts and explorers. Sits on the core."""
