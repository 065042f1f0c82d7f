package dqform.station.mission;

import dqform.config.RobotFile;
import dqform.control.Grip;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a team is to do. Agents are numbered with the robots first, then the leaders.
 *
 * @param arena least x and y, then greatest x and y; or empty
 */
public record Mission(
        String title,
        List<Robot> robots,
        List<Leader> leaders,
        List<Step> steps,
        Control control,
        List<Obstacle> obstacles,
        double[] arena,
        Simulation simulation) {
    /**
     * A member of the team.
     *
     * @param file what the station assumes of it, or null for a free-flying body
     * @param start where a simulation puts its base or body, or null for a random place
     */
    public record Robot(String name, @Nullable RobotFile file, double @Nullable [] start) {}

    /**
     * A virtual agent that listens to nobody.
     *
     * @param follow the Vicon object that it goes with, or empty if the steps move it
     * @param maxMS with maxRadS, the fastest that such an object is followed
     */
    public record Leader(String name, String follow, double maxMS, double maxRadS) {
        public boolean follows() {
            return !follow.isEmpty();
        }
    }

    /** One step, with whatever it does not name carried over from those before. There is a move for each agent. */
    public record Step(String name, Grip gripper, double seconds, Graph graph, List<Move> moves) {}

    /** A box along the axes, with a rounded margin. */
    public record Obstacle(String name, double xM, double yM, double halfXM, double halfYM, double radiusM) {}

    /** How the law is applied, and when a step counts as settled. */
    public record Control(boolean literal, double settleM, double settleRad, double maxGripErrorM, boolean carryOn) {}

    public int agents() {
        return robots.size() + leaders.size();
    }

    public String name(int agent) {
        return agent < robots.size()
                ? robots.get(agent).name()
                : leaders.get(agent - robots.size()).name();
    }

    /** For each robot, everyone whom it listens to in some step and, if it is on wheels, the others on wheels. */
    public int[][] peers() {
        final List<Graph> graphs = steps.stream().map(Step::graph).distinct().toList();
        final List<Integer> wheeled = IntStream.range(0, robots.size())
                .filter(i -> robots.get(i).file() != null)
                .boxed()
                .toList();
        final int[][] peers = new int[robots.size()][];
        for (int robot = 0; robot < peers.length; robot++) {
            final TreeSet<Integer> found = new TreeSet<>(robots.get(robot).file() == null ? List.of() : wheeled);
            for (Graph graph : graphs) {
                IntStream.of(graph.row(robot).agents()).forEach(found::add);
            }
            found.remove(robot);
            peers[robot] = found.stream().mapToInt(Integer::intValue).toArray();
        }
        return peers;
    }
}
