"""Help for the faults that no fix of one file can mend. The tests run each command."""

SPLIT = (
    "write a file for each reference sequence:"
    """ awk '$1=="a"{a=$0;f=""} $1=="s"&&!f{f="part-"$2".maf";"""
    """if(!n[f]++)print"##maf version=1">f;print a>f} f{print>f}' in.maf"""
)
DROP_OVERLAPS = (
    "after --fix --profile phast, drop each block that overlaps an earlier one:"
    """ awk '$1=="a"{a=$0;d=2} d==2&&$1=="s"{d=$3<e[$2];if(!d){e[$2]=$3+$4;print a}} !d'"""
    " in.maf > out.maf"
)
