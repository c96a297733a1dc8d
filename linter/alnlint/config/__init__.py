"""From config files, profiles and flags to the settings of one file."""
