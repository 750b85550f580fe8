"""Makes waitress pass on a request that is too large as soon as it has the headers.

By itself it would first store the whole body, or else hang up while the client is still sending, so that the client
never reads why. Here the application refuses at once, and the body is thrown away as it arrives.
"""

from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from foundations.operations.sizes import limit_bytes


class Channel(HTTPChannel):
    unwanted_bytes = 0

    def parser_class(self, adjustments: Adjustments) -> "Parser":  # type: ignore[override]
        return Parser(adjustments, self)


class Parser(HTTPRequestParser):
    def __init__(self, adjustments: Adjustments, channel: Channel) -> None:
        super().__init__(adjustments)
        self._channel = channel

    def received(self, data: bytes) -> int:
        if skipped := min(self._channel.unwanted_bytes, len(data)):
            self._channel.unwanted_bytes -= skipped
            return skipped
        return super().received(data)

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.content_length > limit_bytes(self.headers.get("CONTENT_TYPE", "")):
            # A client that waits for leave to send its body will send none.
            connection = "close" if self.expect_continue else "keep-alive"
            self.headers = {**self.headers, "CONNECTION": connection}
            self._channel.unwanted_bytes = self.content_length
            self.content_length, self.body_rcv, self.expect_continue = 0, None, False
