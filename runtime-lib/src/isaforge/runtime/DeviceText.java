package isaforge.runtime;

final class DeviceText {
    private DeviceText() {}

    /** The text last selected on a device. */
    static String read() {
        StringBuilder text = new StringBuilder();
        for (int unit = Machine.read(Devices.TEXT); unit >= 0; unit = Machine.read(Devices.TEXT)) {
            text.append((char) unit);
        }
        return text.toString();
    }
}
