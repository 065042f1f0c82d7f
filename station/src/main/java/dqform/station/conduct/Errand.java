package dqform.station.conduct;

import dqform.control.Request;
import dqform.team.Packet;
import java.util.Collection;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;

/** An operator's request, repeated to each robot until it answers. */
public final class Errand {
    public final SortedMap<String, Request.Answer> answers = new TreeMap<>();

    private final Roster roster;
    private final Request request;
    private int sequence;

    /** The id must be new: a robot takes a request that it has answered for a repeat. */
    public Errand(Roster roster, Request.Kind kind, long id, double... velocity) {
        this.roster = roster;
        request = new Request();
        System.arraycopy(velocity, 0, request.velocity, 0, velocity.length);
        request.kind = kind;
        request.id = id;
    }

    /** Collects answers, and has a packet sent to each robot that owes one. Returns whether all have answered. */
    public boolean repeat(Collection<String> names, IntConsumer send) {
        for (String name : names) {
            final Roster.Member member = roster.member(name);
            if (member == null || answers.containsKey(name)) continue;
            if (member.status.answeredId == request.id) {
                answers.put(name, member.status.answer);
            } else {
                send.accept(compose(member));
            }
        }
        return answers.keySet().containsAll(names);
    }

    /** Puts the request for one robot in the roster's packet, and returns its length. */
    public int compose(Roster.Member member) {
        roster.packet.begin(Packet.Kind.REQUEST, member.nameField, member.boot, ++sequence);
        roster.packet.stamp(member.robotTimeS, 0, 0);
        return roster.packet.seal(request, Packet.NOTHING);
    }
}
