package dqform.station.cli;

import dqform.config.Addresses;
import dqform.config.BadInputException;
import dqform.config.KeyFile;
import dqform.linux.Ticker;
import dqform.station.conduct.Radio;
import dqform.station.conduct.Roster;
import dqform.team.RobotLink;
import dqform.team.TeamSocket;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import picocli.CommandLine.Option;

/** How a laptop's command reaches the team. */
final class Link {
    /** The socket is read this many times in each packet period, so that arrival times are known well enough. */
    private static final int READS = 10;

    @Option(
            names = "--key",
            paramLabel = "FILE",
            defaultValue = "${env:DQFORM_KEY:-team.key}",
            description = "The team's key (default: DQFORM_KEY, or team.key).")
    private Path key = Path.of("");

    @Option(
            names = "--interface",
            paramLabel = "NAME",
            defaultValue = "${env:DQFORM_INTERFACE:-}",
            description = "The robots' network (default: DQFORM_INTERFACE, or the only one that is up).")
    private String networkInterface = "";

    @Option(names = "--group", paramLabel = "ADDRESS", description = "The multicast group (default: ${DEFAULT-VALUE}).")
    private String group = TeamSocket.Address.DEFAULT_GROUP;

    @Option(names = "--port", paramLabel = "P", description = "Its port (default: ${DEFAULT-VALUE}).")
    private int port = TeamSocket.Address.DEFAULT_PORT;

    Radio open() throws BadInputException, IOException {
        final InetAddress address = Addresses.parse(group)
                .filter(InetAddress::isMulticastAddress)
                .orElseThrow(() -> new BadInputException("--group must be an IPv4 multicast address, not " + group));
        if (port < 1 || port > 65535) throw new BadInputException("--port must be from 1 to 65535, not " + port);
        final Roster roster = new Roster(KeyFile.read(key));
        return new Radio(
                roster,
                new TeamSocket.Address(networkInterface.isEmpty() ? onlyInterface() : networkInterface, address, port));
    }

    private static String onlyInterface() throws BadInputException, SocketException {
        final List<String> names = new ArrayList<>();
        for (NetworkInterface candidate : Collections.list(NetworkInterface.getNetworkInterfaces())) {
            if (candidate.isUp()
                    && !candidate.isLoopback()
                    && candidate.inetAddresses().anyMatch(Inet4Address.class::isInstance)) {
                names.add(candidate.getName());
            }
        }
        if (names.size() == 1) return names.get(0);
        throw new BadInputException(
                "Say which network the robots are on, with --interface or DQFORM_INTERFACE. Up now: "
                        + (names.isEmpty() ? "none" : String.join(", ", names)));
    }

    /** Listens, and calls {@code done} once in each packet period until it says so or the time is up. Returns its last word. */
    static boolean until(Radio radio, double seconds, BooleanSupplier done) {
        final Ticker ticker = new Ticker((long) (1e9 / RobotLink.RATE_HZ / READS));
        final double beganS = radio.nowS();
        for (long periods = 0; radio.nowS() - beganS < seconds; ticker.await()) {
            radio.listen();
            final long due = (long) ((radio.nowS() - beganS) * RobotLink.RATE_HZ);
            if (due < periods) continue;
            periods = due + 1;
            if (done.getAsBoolean()) return true;
        }
        return false;
    }
}
