package isaforge.text;

public final class Casing {
    private Casing() {}

    public static void checkLanguage(String language) {
        if (language.equals("tr") || language.equals("az") || language.equals("lt")) {
            throw new UnsupportedOperationException("no case rules for the language " + language);
        }
    }

    public static String toLower(String text) {
        StringBuilder result = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) result.append(Character.toLowerCase(text.charAt(i)));
        return result.toString();
    }

    public static String toUpper(String text) {
        StringBuilder result = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) result.append(Character.toUpperCase(text.charAt(i)));
        return result.toString();
    }

    public static int compareFolded(String left, String right) {
        return toLower(toUpper(left)).compareTo(toLower(toUpper(right)));
    }
}
