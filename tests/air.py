"""Bluetooth without a radio: bleak's front end and virtual boards, on one of Bumble's local links.

Bumble carries real advertising, ATT and GATT between its controllers. It stands in for the
computer's stack under bleak, and for the air at each board's.
"""

import asyncio
import threading
from contextlib import contextmanager, suppress
from itertools import count
from uuid import UUID

import bleak
from bleak.backends.characteristic import BleakGATTCharacteristic
from bleak.backends.client import BaseBleakClient
from bleak.backends.scanner import AdvertisementData, BaseBleakScanner
from bleak.backends.service import BleakGATTService, BleakGATTServiceCollection
from bumble import core, gatt
from bumble.controller import Controller
from bumble.device import AdvertisingParameters, Device, Peer
from bumble.hci import Address
from bumble.host import Host
from bumble.link import LocalLink
from bumble.transport.common import AsyncPipeSink

_TICK_SECONDS = 0.02


def _dashed(uuid):
    return str(UUID(bytes=uuid.to_bytes(force_128=True)[::-1]))


class Air:
    """`mtu` is what the computer asks for, if it does."""

    def __init__(self, mtu):
        self.mtu, self.payloads = mtu, []
        self.loop, self._numbers = asyncio.new_event_loop(), count(1)
        self._link = LocalLink()

    def run(self, work):
        return asyncio.wrap_future(asyncio.run_coroutine_threadsafe(work, self.loop))

    def add(self, board):
        asyncio.run_coroutine_threadsafe(self._mirror(board.hardware.radio), self.loop)

    async def device(self):
        address = f"F0:00:00:00:00:{next(self._numbers):02X}"
        controller = Controller(address, link=self._link, public_address=address)
        device = Device(address=Address(address), host=Host(controller, AsyncPipeSink(controller)))
        await device.power_on()
        return device

    async def _mirror(self, radio):
        """A peripheral with the services and the advertisement that the firmware has set."""
        device = await self.device()
        while not radio.advertisement:
            await asyncio.sleep(_TICK_SECONDS)
        (service, _), *own = radio.attributes
        characteristics = {
            handle: gatt.Characteristic(
                core.UUID.from_bytes(uuid),
                gatt.Characteristic.Properties(flags),
                gatt.Characteristic.WRITEABLE,
                gatt.CharacteristicValue(write=lambda _, data, at=handle: radio.write(at, data)),
            )
            for handle, (uuid, flags) in enumerate(own, 2)
        }
        device.add_service(gatt.Service(core.UUID.from_bytes(service), [*characteristics.values()]))

        def on_connection(connection):
            connection.on("disconnection", lambda _: radio.disconnect())
            connection.on(
                "connection_att_mtu_update", lambda: radio.exchange_mtu(connection.att_mtu)
            )
            radio.on_disconnection = lambda: soon(hang_up(connection))
            radio.connect()

        async def hang_up(connection):
            if connection.handle in device.connections:
                await connection.disconnect()

        def soon(work):
            asyncio.run_coroutine_threadsafe(work, self.loop)

        device.on("connection", on_connection)
        radio.on_notification = lambda handle, data: soon(
            device.notify_subscribers(characteristics[handle], data)
        )
        while True:
            if radio.advertisement and not device.is_advertising and not device.connections:
                device.gatt_server.max_mtu = radio.offered_mtu
                # Bumble's controller sends no scan response, so both go in one long packet.
                await device.create_advertising_set(
                    AdvertisingParameters(primary_advertising_interval_min=50),
                    random_address=device.random_address,
                    advertising_data=b"".join(radio.advertisement),
                )
            await asyncio.sleep(_TICK_SECONDS)


def _scanner_on(air):
    class Scanner(BaseBleakScanner):
        def __init__(self, callback, service_uuids, _mode, **_):
            super().__init__(callback, service_uuids)

        async def start(self):
            self.seen_devices, loop = {}, asyncio.get_running_loop()
            self._device = await air.run(air.device())
            self._device.on("advertisement", lambda seen: loop.call_soon_threadsafe(self._on, seen))
            await air.run(self._device.start_scanning(active=True))

        async def stop(self):
            self._device.remove_all_listeners("advertisement")
            await air.run(self._device.stop_scanning())

        def _on(self, seen):
            kinds = core.AdvertisingData
            listed = seen.data.get(kinds.COMPLETE_LIST_OF_128_BIT_SERVICE_CLASS_UUIDS) or []
            name, uuids = seen.data.get(kinds.COMPLETE_LOCAL_NAME), [*map(_dashed, listed)]
            if self.is_allowed_uuid(uuids):
                data, address = (
                    AdvertisementData(name, {}, {}, uuids, None, -50, ()),
                    str(seen.address),
                )
                device = self.create_or_update_device(address, address, name, seen.address, data)
                self.call_detection_callbacks(device, data)

    return Scanner


def _client_on(air):
    class Client(BaseBleakClient):
        name, mtu_size, is_connected = "", 23, False

        async def connect(self, pair, **_):
            self._loop = asyncio.get_running_loop()
            await air.run(self._connect())

        async def _connect(self):
            self._connection = await (await air.device()).connect(Address(self.address), timeout=10)
            self._connection.on("disconnection", self._on_disconnection)
            self._peer, self.is_connected = Peer(self._connection), True
            if air.mtu:
                await self._peer.request_mtu(air.mtu)
            self.services = BleakGATTServiceCollection()
            for found in await self._peer.discover_services():
                service = BleakGATTService(found, found.handle, _dashed(found.uuid))
                self.services.add_service(service)
                for own in await found.discover_characteristics():
                    self.services.add_characteristic(
                        BleakGATTCharacteristic(
                            own, own.handle, _dashed(own.uuid), [], int, service
                        )
                    )

        def _on_disconnection(self, _reason):
            self.is_connected = False
            if self._disconnected_callback:
                with suppress(RuntimeError):  # the listener has ended
                    self._loop.call_soon_threadsafe(self._disconnected_callback)

        async def disconnect(self):
            if self.is_connected:
                await air.run(self._connection.disconnect())

        async def start_notify(self, characteristic, callback, **_):
            def on_value(value):
                air.payloads.append(len(value))
                self._loop.call_soon_threadsafe(callback, bytearray(value))

            await air.run(self._peer.subscribe(characteristic.obj, on_value))

        async def write_gatt_char(self, characteristic, data, response):
            await air.run(self._peer.write_value(characteristic.obj, bytes(data), response))

    Client.__abstractmethods__ = frozenset()  # the rest is never called
    return Client


@contextmanager
def air_under_bleak(monkeypatch, mtu=None):
    air = Air(mtu)
    scanner, client = _scanner_on(air), _client_on(air)
    monkeypatch.setattr(bleak, "get_platform_scanner_backend_type", lambda: (scanner, "bumble"))
    monkeypatch.setattr(bleak, "get_platform_client_backend_type", lambda: (client, "bumble"))
    thread = threading.Thread(target=air.loop.run_forever, daemon=True)
    thread.start()

    async def clear():
        tasks = asyncio.all_tasks() - {asyncio.current_task()}
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    try:
        yield air
    finally:
        asyncio.run_coroutine_threadsafe(clear(), air.loop).result()
        air.loop.call_soon_threadsafe(air.loop.stop)
        thread.join()
