import com.sun.tools.javac.file.JavacFileManager;
import com.sun.tools.javac.parser.ParserFactory;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.Log;
import com.sun.tools.javac.util.Options;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.DiagnosticListener;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;

/**
 * Times javac's parser, garbage collection included. src/bin/compare/driver.rs describes the protocol.
 *
 * <p>It calls the parser directly, because the public API sets up a whole compiler for each task. The parser keeps
 * no doc comments, end positions or line maps.
 */
public final class ParseJava {
    private static final class Source extends SimpleJavaFileObject {
        final char[] text;
        final boolean isModule;

        Source(Path path) throws IOException {
            super(path.toUri(), Kind.SOURCE);
            text = Files.readString(path).toCharArray();
            isModule = path.endsWith("module-info.java");
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return CharBuffer.wrap(text);
        }
    }

    /** Keeps the optimiser from discarding the trees. */
    static volatile Object lastTree;

    private final Log log;
    private final ParserFactory parsers;

    private ParseJava() {
        Context context = new Context();
        DiagnosticListener<JavaFileObject> silence = diagnostic -> {};
        context.put(DiagnosticListener.class, silence);
        Options.instance(context).put("-Xmaxerrs", String.valueOf(Integer.MAX_VALUE));
        JavacFileManager.preRegister(context);
        log = Log.instance(context);
        parsers = ParserFactory.instance(context);
    }

    private boolean parse(Source source) {
        int errors = log.nerrors;
        log.useSource(source);
        lastTree = parsers.newParser(source.getCharContent(true), false, false, false, source.isModule)
                .parseCompilationUnit();
        return log.nerrors == errors;
    }

    /** This thread's CPU time and the collector's pauses. */
    private static double seconds() {
        long pauses = ManagementFactory.getGarbageCollectorMXBeans().stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                .sum();
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9 + pauses / 1e3;
    }

    public static void main(String[] arguments) throws IOException {
        ParseJava driver = new ParseJava();
        List<Source> accepted = new ArrayList<>();
        for (String path : Files.readAllLines(Path.of(arguments[0]))) {
            Source source = new Source(Path.of(path));
            boolean isValid = driver.parse(source);
            System.out.print(isValid ? '1' : '0');
            if (isValid) {
                accepted.add(source);
            }
        }
        System.out.println();

        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in));
        while (requests.readLine() != null) {
            double start = seconds();
            accepted.forEach(driver::parse);
            System.out.println(seconds() - start);
        }
    }
}
