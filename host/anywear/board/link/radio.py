"""Reads a board's messages over Bluetooth LE, through bleak, as `Listener` does over a cable."""

import asyncio
import queue
import threading
from contextlib import suppress
from typing import Any

from anywear.board.link.listener import Source
from anywear.support.errors import AnywearError

SCHEME = "ble:"  # "ble:NAME" stands for a port; "ble:" is the one board in range

_SERVICE = "6e400001-b5a3-f393-e0a9-e50e24dcca9e"  # Nordic's UART
_NOTIFYING = "6e400003-b5a3-f393-e0a9-e50e24dcca9e"
_USUAL_PREFIX = "anywear"
_SCAN_SECONDS = 3.0
_SEARCH_SECONDS = 15.0
_RETRY_SECONDS = 0.5
_TICK_SECONDS = 0.05

_scanning = threading.Lock()  # BlueZ allows one scan at a time, and no connecting meanwhile


def boards_in_range() -> list[str]:
    """The names of those that have kept the usual one, which begins with "anywear"."""
    scan = _bleak().BleakScanner.discover(_SCAN_SECONDS, return_adv=True, service_uuids=[_SERVICE])
    with _scanning:
        heard = _run(scan).values()
    names = {data.local_name or device.name or "" for device, data in heard}
    return sorted(name for name in names if name.startswith(_USUAL_PREFIX))


class RadioListener(Source):
    """It only listens: nothing is ever written to the board."""

    def __init__(self, name: str) -> None:
        self._name = name or _only_board()
        super().__init__(SCHEME + self._name)
        self._arrivals: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()  # None: dropped
        self._first: queue.SimpleQueue[Exception | None] = queue.SimpleQueue()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()
        if failure := self._first.get():
            raise failure

    def close(self) -> None:
        self._stopping.set()
        self._thread.join(_SCAN_SECONDS)

    def read(self) -> bytes | None:
        try:
            return self._arrivals.get(timeout=_TICK_SECONDS)
        except queue.Empty:
            return b""

    def _serve(self) -> None:
        try:
            _run(self._stay_connected())
        except Exception as error:  # of any kind, or whoever waits for the first link would hang
            self._first.put(error)

    async def _stay_connected(self) -> None:
        bleak, address = _bleak(), None
        while not self._stopping.is_set():
            dropped = asyncio.Event()
            try:
                client = await self._connect(address, dropped)
            except (AnywearError, bleak.exc.BleakError, OSError):
                if address is None:
                    raise
                await asyncio.sleep(_RETRY_SECONDS)
                continue
            address = client.address  # another board may take the name, but not this
            self._first.put(None)
            while not dropped.is_set() and not self._stopping.is_set():
                await asyncio.sleep(_TICK_SECONDS)
            self._arrivals.put(None)
            with suppress(bleak.exc.BleakError, OSError):
                await client.disconnect()

    async def _connect(self, address: str | None, dropped: asyncio.Event) -> Any:
        def is_wanted(device: Any, data: Any) -> bool:
            if address:
                return bool(device.address == address)
            return (data.local_name or device.name) == self._name

        bleak, seconds = _bleak(), _SCAN_SECONDS if address else _SEARCH_SECONDS
        with _scanning:
            device = await bleak.BleakScanner.find_device_by_filter(
                is_wanted, seconds, service_uuids=[_SERVICE]
            )
            if device is None:
                raise _none_in_range(f"No board named {self._name} is in range.")
            client = bleak.BleakClient(device, lambda _: dropped.set())
            await client.connect()
        try:
            await client.start_notify(_NOTIFYING, lambda _, data: self._arrivals.put(bytes(data)))
        except BaseException:
            await client.disconnect()  # or the board would never advertise again
            raise
        return client


def _only_board() -> str:
    names = boards_in_range()
    if not names:
        raise _none_in_range("No board is in range; give --ble NAME if you have named it.")
    if len(names) > 1:
        raise AnywearError(
            f"Several boards are in range: {', '.join(names)}. Give --ble NAME; repeat it to fuse "
            "several."
        )
    return names[0]


def _none_in_range(what: str) -> AnywearError:
    return AnywearError(
        f"{what} It must be flashed with `anywear flash --ble`, have power, and have no other "
        "listener, such as a phone."
    )


def _run(work: Any) -> Any:
    try:
        return asyncio.run(work)
    except (_bleak().exc.BleakError, OSError) as error:
        raise AnywearError(
            f"Bluetooth failed on this computer ({str(error) or type(error).__name__}). Check "
            "that it is switched on, and that this program may use it."
        ) from None


def _bleak() -> Any:
    try:
        import bleak
        import bleak.exc
    except ImportError:
        raise AnywearError("Bluetooth needs bleak. Run: pip install 'anywear[ble]'") from None
    return bleak
