"""Fails unless the arm64 code of each Mach-O file in a folder is signed, and the signature's hashes match its pages.

Usage: signatures.py FOLDER

macOS on Apple silicon kills a program that fails this. An ad-hoc signature is enough, so no certificate is checked.
The structures are those of Apple's mach-o/loader.h, mach-o/fat.h and kern/cs_blobs.h.
"""

import hashlib
import struct
import sys
from pathlib import Path

MH_MAGIC_64 = b"\xcf\xfa\xed\xfe"
FAT_MAGIC = b"\xca\xfe\xba\xbe"
CPU_TYPE_ARM64 = 0x0100000C
LC_CODE_SIGNATURE = 0x1D
CSMAGIC_CODEDIRECTORY = 0xFADE0C02
HASHES = {1: hashlib.sha1, 2: hashlib.sha256}


def arm64_image(file):
    """The whole of a thin file, or its arm64 part if it is universal. None if it has no such code."""
    if file.startswith(MH_MAGIC_64):
        (processor,) = struct.unpack_from("<I", file, 4)
        return file if processor == CPU_TYPE_ARM64 else None
    (count,) = struct.unpack_from(">I", file, 4)
    for part in range(count):
        processor, _, offset, size = struct.unpack_from(">4I", file, 8 + 20 * part)
        if processor == CPU_TYPE_ARM64:
            return file[offset : offset + size]
    return None


def signature_offset(image):
    (count,) = struct.unpack_from("<I", image, 16)
    position = 32
    for _ in range(count):
        command, size, offset = struct.unpack_from("<3I", image, position)
        if command == LC_CODE_SIGNATURE:
            return offset
        position += size
    return None


def code_directories(signature):
    (count,) = struct.unpack_from(">I", signature, 8)
    for blob in range(count):
        _, offset = struct.unpack_from(">2I", signature, 12 + 8 * blob)
        magic, length = struct.unpack_from(">2I", signature, offset)
        if magic == CSMAGIC_CODEDIRECTORY:
            yield signature[offset : offset + length]


def covers(directory, code):
    """Whether a code directory holds the hash of every page of the code."""
    hash_offset, _, _, slots, limit, hash_size, hash_type, _, page_bits = struct.unpack_from(">5I4B", directory, 16)
    page = 1 << page_bits
    actual = b"".join(HASHES[hash_type](code[start : start + page]).digest() for start in range(0, len(code), page))
    return limit == len(code) and actual == directory[hash_offset : hash_offset + slots * hash_size]


def fault(file):
    image = arm64_image(file)
    if image is None:
        return "has no arm64 code"
    offset = signature_offset(image)
    directories = [] if offset is None else list(code_directories(image[offset:]))
    if not directories:
        return "is not signed"
    if not all(covers(directory, image[:offset]) for directory in directories):
        return "was changed after it was signed"
    return None


def main(folder):
    files = {path.name: path.read_bytes() for path in sorted(folder.iterdir()) if path.is_file()}
    native = {name: file for name, file in files.items() if file.startswith((MH_MAGIC_64, FAT_MAGIC))}
    if "solfit" not in native:
        sys.exit(f"error: {folder} holds no solfit for macOS.")
    faults = [f"error: {name} {reason}." for name, file in native.items() if (reason := fault(file))]
    if faults:
        sys.exit("\n".join(faults))
    print(f"The signatures of {len(native)} Mach-O files match their code.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
