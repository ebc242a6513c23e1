"""Replaces one record of a model, and keeps attached parts and mirror twins with it."""
