package isaforge.text;

import java.io.Serializable;
import java.util.Comparator;

public final class CaseInsensitiveOrder implements Comparator<String>, Serializable {
    @Override
    public int compare(String left, String right) {
        return Casing.compareFolded(left, right);
    }
}
