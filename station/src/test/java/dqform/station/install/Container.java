package dqform.station.install;

import static dqform.station.install.Shell.await;

import java.nio.file.Path;

/** A fresh Debian 12 with Java, booted under its own systemd, with a network of its own. */
final class Container implements AutoCloseable {
    /** Commands run inside as root. The checkout is there too, read-only, in /mnt. */
    final Shell shell;

    private final Shell host;
    private final Shell.Job nspawn;
    /** Under each hierarchy that systemd uses, so that it meets neither this machine's units nor another container's. */
    private final String eachGroup;

    Container(Path folder) {
        host = new Shell(folder);
        host.run("""
                mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Release: bookworm' 'Component: main' | head -n 1)
                test -n "$mirror"
                apt-config dump --format '%f "%v";%n' --no-empty Acquire::http Acquire::https >apt.conf
                chmod a+x .
                mmdebstrap --quiet --variant=apt --aptopt=apt.conf --dpkgopt=force-unsafe-io \
                    --include=systemd,dbus,adduser,iproute2,openjdk-17-jre-headless bookworm root "$mirror"
                """);
        eachGroup = "for top in /sys/fs/cgroup /sys/fs/cgroup/unified /sys/fs/cgroup/systemd; do"
                + " test -e $top/cgroup.procs || continue; group=$top/dqform-" + folder.getFileName() + "; %s; done\n";
        nspawn = host.start(eachGroup.formatted("mkdir $group; echo $$ >$group/cgroup.procs") + """
                exec systemd-nspawn --quiet --boot --register=no --keep-unit --private-network --console=pipe \
                    --capability=CAP_IPC_LOCK --machine=youbot --directory=root --bind-ro="$CHECKOUT:/mnt"
                """);
        final ProcessHandle init = await(
                        () -> nspawn.process()
                                .children()
                                .filter(child ->
                                        child.info().command().orElse("").endsWith("/systemd"))
                                .findAny(),
                        found -> found.isPresent() || !nspawn.process().isAlive())
                .orElseThrow(() -> new AssertionError(nspawn.err()));
        shell = new Shell(folder, "nsenter", "--all", "--target=" + init.pid(), "env", "-i", "PATH=/usr/sbin:/usr/bin");
    }

    void awaitBoot() {
        await(() -> shell.run("systemctl is-system-running || true"), state -> state.matches("running|degraded"));
    }

    @Override
    public void close() {
        try (nspawn) {
            nspawn.terminate().status();
        }
        host.run(eachGroup.formatted("find $group -depth -type d -delete") + "rm -rf --one-file-system root");
    }
}
