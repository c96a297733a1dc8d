"""The accidents that befall files. Each takes a sound file and a seeded source of chance."""

LOG_MESSAGES = [
    b"slurmstepd: error: *** JOB 81 ON n12 CANCELLED AT 2031-01-05T08:00:00 ***\n",
    b"[M::main] Real time: 3.1 sec; CPU: 2.9 sec\n",
    b"nohup: ignoring input\n",
    b'Traceback (most recent call last):\n  File "dump.py", line 8, in <module>\n'
    b"    main()\nMemoryError\n",
    b"Segmentation fault (core dumped)\n",
]
PROSE = (
    b"Minutes of the meeting, which was\nheld on the lawn. Those present agreed\nto meet again.\n"
)


def _line_ends(data):
    return [at for at, byte in enumerate(data[:-1]) if byte == ord("\n")]


def lost_line_end(data, chance):
    at = chance.choice(_line_ends(data))
    return data[:at] + data[at + 1 :]


def added_line_end(data, chance):
    at = chance.randrange(1, len(data))
    return data[:at] + b"\n" + data[at:]


def lost_head(data, chance):
    return data[chance.randrange(1, len(data) // 2) :]


def restarted_writer(data, chance):
    return data[: chance.randrange(1, len(data))] + data


def overwritten_page(data, chance):
    size = min(4096, len(data) // 4)
    at = chance.randrange(len(data) - size)
    page = chance.choice([bytes(size), chance.randbytes(size), PROSE * 50])[:size]
    return data[:at] + page + data[at + size :]


def misplaced_page(data, chance):
    """It tears two lines, so it counts as two accidents."""
    size = min(4096, len(data) // 4)
    at, source = chance.randrange(len(data) - size), chance.randrange(len(data) - size)
    return data[:at] + data[source : source + size] + data[at + size :]


def log_message(data, chance):
    at = chance.choice([chance.choice(_line_ends(data)) + 1, chance.randrange(len(data))])
    return data[:at] + chance.choice(LOG_MESSAGES) + data[at:]


ACCIDENTS = [
    lost_line_end,
    added_line_end,
    lost_head,
    restarted_writer,
    overwritten_page,
    log_message,
]


def may_be_valid(sound, damaged):
    """Whether each new line is a comment or a piece of one, or is a sound line but for an edge.

    A name comes first and free text last, so no reader can tell such a line from a sound one.
    """
    old = sound.split(b"\n")
    comments = b"\n".join(line for line in old if line.startswith((b"#", b"SCORE")))
    inner = {tuple(words) for line in old for words in (line.split()[1:], line.split()[:-1])}

    def has_only_another_edge(line):
        words = line.split()
        return any(part and tuple(part) in inner for part in (words, words[1:], words[:-1]))

    def ends_in_a_comment(line):
        start, mark, _ = line.partition(b"#")
        return mark and any(other.startswith(start) for other in old)

    new = set(damaged.split(b"\n")) - set(old)
    return all(
        line in comments or ends_in_a_comment(line) or has_only_another_edge(line) for line in new
    )
