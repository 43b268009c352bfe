import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** Prints javac's tree of each file, or nothing if it has a syntax error, and a NUL after each. */
class FormatTrees {
    public static void main(String[] paths) throws Exception {
        var compiler = ToolProvider.getSystemJavaCompiler();
        var files = compiler.getStandardFileManager(null, null, java.nio.charset.StandardCharsets.UTF_8);
        for (String path : paths) {
            var messages = new DiagnosticCollector<JavaFileObject>();
            var task = compiler.getTask(null, files, messages, List.of(), null, files.getJavaFileObjects(path));
            CompilationUnitTree unit = ((JavacTask) task).parse().iterator().next();
            if (messages.getDiagnostics().stream().noneMatch(it -> it.getKind() == Diagnostic.Kind.ERROR)) {
                // The unit itself would be printed with its doc comments.
                System.out.print(unit.getPackage() + " " + unit.getImports() + unit.getTypeDecls());
            }
            System.out.print('\0');
        }
    }
}
