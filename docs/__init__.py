"""The manual. It is installed as `thrustline.manual`, so that the Help menu can show it."""
