package dqform.station.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a run as one HTML page that needs no other file and no network. */
public final class Report {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    /** Each comes after those that it imports. */
    private static final List<String> MODULES =
            List.of("run.js", "dom.js", "summary.js", "camera.js", "scene.js", "plots.js", "player.js", "main.js");

    private static final Pattern IMPORT = Pattern.compile("^import [^;]*;", Pattern.MULTILINE);
    private static final Pattern PLACEHOLDER = Pattern.compile("<!-- insert (\\w+) -->");

    private Report() {}

    /** Makes the file's directory if need be, and replaces the file if it exists. */
    public static void write(Trace trace, Verdict verdict, Path file) throws IOException {
        Map<String, String> parts = Map.of(
                "styles", element("style", "", resource(UPLOT + "dist/uPlot.min.css") + resource("report.css")),
                "library", element("script", "", library()),
                "data", element("script", " id=\"data\" type=\"application/json\"", PageData.json(trace, verdict)),
                "scripts", element("script", " type=\"module\"", joinedModules()));
        // One pass, so that a name which looks like a placeholder stays a name.
        String page = PLACEHOLDER
                .matcher(resource("report.html"))
                .replaceAll(match -> Matcher.quoteReplacement(parts.get(match.group(1))));
        Files.createDirectories(file.toAbsolutePath().resolve("..").normalize());
        Files.write(file, page.getBytes(UTF_8));
    }

    private static String library() throws IOException {
        return "/* uPlot\n\n" + resource(UPLOT + "LICENSE") + "*/\n" + resource(UPLOT + "dist/uPlot.iife.min.js");
    }

    /** An inline module cannot import another, so they become one, and share their top-level names. */
    private static String joinedModules() throws IOException {
        StringBuilder script = new StringBuilder();
        for (String module : MODULES) {
            script.append(IMPORT.matcher(resource(module)).replaceAll(""));
        }
        return script.toString();
    }

    private static String element(String tag, String attributes, String content) {
        return "<" + tag + attributes + ">" + content + "</" + tag + ">";
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Report.class.getResourceAsStream(name)) {
            if (in == null) throw new IOException(name + " is missing from the installation; build dqform again");
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
