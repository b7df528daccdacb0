"""Fixed bounds on what one request may hold. Those that a lab can change are in `settings`."""

MAX_POINTS = 10_001
MAX_PATTERN_POINTS = 1_001
MAX_BATCH_JOBS = 10_000
MAX_BATCH_POINTS = 1_000_000
MAX_LABEL_LENGTH = 500
MAX_QUANTITY_LENGTH = 64
MAX_REPORTED_FAULTS = 20
LONGEST_NAME_SHOWN = 60

MAX_JOB_BYTES = 1 << 20
MAX_BATCH_BYTES = 16 << 20
MAX_FILE_BYTES = 4 << 20

MAX_WAIT_SECONDS = 3600
MAX_PAGE_ITEMS = 1_000
# A page ends early once its results hold this many points, which bounds the API's memory.
MAX_PAGE_POINTS = 20_000
# A point with pattern cuts takes the room of about this many without.
PATTERN_POINT_WEIGHT = 10
