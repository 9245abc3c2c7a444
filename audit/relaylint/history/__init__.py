"""Periodic audits: approved settings, the last audit, and waivers."""
