"""Whatever takes the keys for a while: menus, pages, prompts and the inline editor."""
