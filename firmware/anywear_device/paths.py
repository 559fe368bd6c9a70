"""Where the board keeps its data, from the root of its file system."""

FOLDER = "anywear_data"
FIRMWARE = FOLDER + "/firmware.bin"
SETTINGS = FOLDER + "/settings.bin"
CALIBRATION = FOLDER + "/calibration.bin"
JOB = FOLDER + "/job.bin"
RECORDINGS = FOLDER + "/recordings"
