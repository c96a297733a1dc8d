# A .tsv, a .chain or an archive is ours only by its content: --skip-unknown passes over the others.
- id: alnlint
  name: alnlint
  description: Validate MAF, EMF, chain, PAF, clview layout and gnomap files.
  entry: alnlint check --skip-unknown
  language: python
  require_serial: true
  files: &files '(?i)(\.(maf|emf|chain|paf|lyt|fff|tar|tgz|tbz2?|txz|tzst)|(^|/)(features?-[^/]+|idmap)\.tsv)(\.idx|\.ranges)?(\.(gz|bgz|bz2|xz|zst|zstd))?$'
- id: alnlint-fix
  name: alnlint --fix
  description: Apply the safe fixes to MAF, EMF, chain, PAF, clview layout and gnomap files, and validate them.
  entry: alnlint check --skip-unknown --fix
  language: python
  require_serial: true
  files: *files
