package dqform.firmware;

import dqform.algebra.Poses;
import dqform.config.BadInputException;
import dqform.config.RobotFile;
import dqform.config.TextFile;
import dqform.control.Heard;
import dqform.control.Sighting;
import dqform.linux.UdpSocket;
import dqform.vicon.ViconObject;
import dqform.vicon.ViconPacket;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.SocketTimeoutException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "vicon", description = "Lists the objects in Vicon's UDP stream.")
final class ViconCommand implements Callable<Integer> {
    private static final int MAX_OBJECTS = 4096;

    private record Row(String name, double[] xyzM, double[] wxyz, double rateHz) {}

    private static final class Seen {
        final ViconObject object = new ViconObject("", 0);
        final Heard<Sighting> newest = new Heard<>(new Sighting());
        int poses;
        double firstS;

        Row row(String name) {
            final double[] pose = newest.message.worldFromMarker, xyz = new double[3];
            Poses.position(pose, xyz);
            final double spanS = newest.receivedS - firstS;
            return new Row(name, xyz, Arrays.copyOf(pose, 4), spanS > 0 ? (poses - 1) / spanS : 0);
        }
    }

    @Option(names = "--port", paramLabel = "P", description = "The stream's port (default: ${DEFAULT-VALUE}).")
    private int port = RobotFile.Vicon.DEFAULT_PORT;

    @Option(names = "--seconds", paramLabel = "S", description = "How long to listen (default: ${DEFAULT-VALUE}).")
    private double seconds = 2;

    @Option(names = "--json", description = "Print one JSON value.")
    private boolean json;

    private final Map<String, Seen> objects = new TreeMap<>();
    private int datagrams, malformed;

    @Override
    public Integer call() throws BadInputException, IOException {
        if (port < 1 || port > 65535) throw new BadInputException("--port must be from 1 to 65535, not " + port);
        if (!(seconds > 0 && seconds <= 86400)) {
            throw new BadInputException("--seconds must be above 0, and a day at most");
        }
        listen();
        final List<Row> rows = objects.entrySet().stream()
                .filter(entry -> entry.getValue().poses > 0)
                .map(entry -> entry.getValue().row(entry.getKey()))
                .toList();
        if (json) {
            Main.printJson(rows);
        } else if (!rows.isEmpty()) {
            printTable(rows);
        }
        objects.forEach((name, seen) -> {
            if (seen.poses == 0) System.err.println(TextFile.printable(name) + " is in the stream, but hidden.");
        });
        if (malformed > 0) {
            System.err.println(malformed + " of " + datagrams + " datagrams were malformed, and dropped.");
        }
        if (datagrams > 0) return Main.DONE;
        System.err.println("Nothing arrived on UDP port " + port + ". In Tracker, enable the UDP object stream and "
                + "send it to this machine's address or its network's broadcast address.");
        return Main.FAILED;
    }

    private void listen() throws IOException {
        final byte[] bytes = new byte[UdpSocket.MAX_BYTES];
        final ViconPacket packet = new ViconPacket(bytes);
        try (DatagramSocket socket = new DatagramSocket(port)) {
            socket.setReceiveBufferSize(1 << 22);
            System.err.println("Listening on UDP port " + port + ".");
            final long startNanos = System.nanoTime();
            for (double nowS = 0; nowS < seconds; nowS = (System.nanoTime() - startNanos) / 1e9) {
                final DatagramPacket datagram = new DatagramPacket(bytes, bytes.length);
                socket.setSoTimeout((int) Math.ceil((seconds - nowS) * 1e3));
                socket.receive(datagram);
                datagrams++;
                if (!packet.open(datagram.getLength())) malformed++;
                take(packet, (System.nanoTime() - startNanos) / 1e9);
            }
        } catch (SocketTimeoutException timeIsUp) {
            return;
        } catch (BindException e) {
            throw new IOException(
                    "Cannot listen on UDP port " + port + ": " + e.getMessage()
                            + ". If the firmware is running here, stop it first, or use `dqform status`.",
                    e);
        }
    }

    private void take(ViconPacket packet, double nowS) {
        while (packet.next()) {
            if (objects.size() >= MAX_OBJECTS && !objects.containsKey(packet.name())) continue;
            final Seen seen = objects.computeIfAbsent(packet.name(), name -> new Seen());
            if (seen.object.take(packet, nowS, seen.newest) && seen.poses++ == 0) seen.firstS = nowS;
        }
    }

    private static void printTable(List<Row> rows) {
        System.out.printf("%-24s %8s %8s %8s %9s %7s %7s%n", "object", "x m", "y m", "z m", "heading°", "tilt°", "Hz");
        for (Row row : rows) {
            System.out.printf(
                    Locale.ROOT,
                    "%-24s %8.3f %8.3f %8.3f %9.1f %7.1f %7.1f%n",
                    TextFile.printable(row.name()),
                    row.xyzM()[0],
                    row.xyzM()[1],
                    row.xyzM()[2],
                    Math.toDegrees(Poses.headingRad(row.wxyz())),
                    Math.toDegrees(Poses.tiltRad(row.wxyz())),
                    row.rateHz());
        }
    }
}
