package stdio

import (
	"strconv"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

var errorTexts = engine.Library{
	"perror":      abi.With(printer(standard(stderr), describeError), engine.FlowAny, isa.Unordered),
	"strerror":    {Local: true, Do: errorText},
	"__set_errno": {Local: true, Do: func(c *engine.Call) { abi.SetErrno(c, abi.Errno(c.Int(0))) }},
}

// texts are what a program would print on Linux in the C locale. They are its output, so they are not translated.
var texts = map[abi.Errno]string{
	0: "Success", 1: "Operation not permitted", 2: "No such file or directory", 3: "No such process",
	4: "Interrupted system call", 5: "Input/output error", 6: "No such device or address", 7: "Argument list too long",
	8: "Exec format error", 9: "Bad file descriptor", 10: "No child processes", 11: "Resource temporarily unavailable",
	12: "Cannot allocate memory", 13: "Permission denied", 14: "Bad address", 15: "Block device required",
	16: "Device or resource busy", 17: "File exists", 18: "Invalid cross-device link", 19: "No such device",
	20: "Not a directory", 21: "Is a directory", 22: "Invalid argument", 23: "Too many open files in system",
	24: "Too many open files", 25: "Inappropriate ioctl for device", 26: "Text file busy", 27: "File too large",
	28: "No space left on device", 29: "Illegal seek", 30: "Read-only file system", 31: "Too many links",
	32: "Broken pipe", 33: "Numerical argument out of domain", 34: "Numerical result out of range",
	35: "Resource deadlock avoided", 36: "File name too long", 37: "No locks available", 38: "Function not implemented",
	39: "Directory not empty", 42: "No message of desired type", 43: "Identifier removed", 62: "Timer expired",
	75: "Value too large for defined data type", 90: "Message too long", 95: "Operation not supported",
	40: "Too many levels of symbolic links", 61: "No data available", 71: "Protocol error", 74: "Bad message",
	84: "Invalid or incomplete multibyte or wide character", 105: "No buffer space available",
	114: "Operation already in progress", 115: "Operation now in progress", 131: "State not recoverable",
	110: "Connection timed out", 125: "Operation canceled", 130: "Owner died",
}

func textOf(errno abi.Errno) string {
	if text, known := texts[errno]; known {
		return text
	}
	return "Unknown error " + strconv.Itoa(int(errno))
}

func describeError(c *engine.Call) ([]byte, int) {
	prefix := ""
	if c.Arg(0) != 0 && c.String(c.Pointer(0)) != "" {
		prefix = c.String(c.Pointer(0)) + ": "
	}
	return []byte(prefix + textOf(abi.LastErrno(c)) + "\n"), 0
}

func errorText(c *engine.Call) {
	text := textOf(abi.Errno(c.Int(0)))
	block := c.Allocate(uint64(len(text) + 1))
	c.WriteBytes(block, []byte(text))
	c.Return(uint64(block))
}
