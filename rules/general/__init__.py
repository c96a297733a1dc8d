"""The rules for every format (ALN): storage, damage, suppression comments and manifests."""

FORMATS = ()
