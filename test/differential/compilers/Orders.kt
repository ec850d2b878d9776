// Data and sealed classes, lambdas, delegates, sequences built by coroutines, and the standard library's text.
sealed class Expression
data class Constant(val value: Int) : Expression()
data class Sum(val left: Expression, val right: Expression) : Expression()
object Unknown : Expression()

enum class Size(val grams: Int) { SMALL(50), LARGE(250) }

data class Order(val tea: String, val size: Size = Size.SMALL, val note: String? = null)

fun evaluate(expression: Expression): Int = when (expression) {
    is Constant -> expression.value
    is Sum -> evaluate(expression.left) + evaluate(expression.right)
    Unknown -> error("no value")
}

tailrec fun gcd(a: Long, b: Long): Long = if (b == 0L) a else gcd(b, a % b)

inline fun <reified T> List<Any?>.countOf() = count { it is T }

val fibonacci = sequence {
    var pair = 0L to 1L
    while (true) {
        yield(pair.first)
        pair = pair.second to pair.first + pair.second
    }
}

val motto by lazy { "brewed once".also(::println) }

fun main() {
    val orders = listOf(Order("sencha"), Order("mate", Size.LARGE, "strong"), Order("sencha").copy(size = Size.LARGE))
    println(orders.sortedWith(compareByDescending<Order> { it.size }.thenBy(Order::tea)))
    println(orders.groupBy { it.tea }.mapValues { (_, some) -> some.sumBy { it.size.grams } })
    println(orders.map { it.note?.length ?: -1 }.zipWithNext())
    println(fibonacci.filter { it % 2 == 0L }.take(12).joinToString())
    println("${gcd(1L shl 40, 6144)} ${listOf(1, "a", null, 2.5).countOf<Number>()} ${(10 downTo 1 step 3).toList()}")
    println(motto.length + motto.capitalize().padStart(14, '.').length)
    println(Regex("(\\w+)=(\\d+)").findAll("a=1, bc=23").map { it.groupValues }.toList())
    println("%6.2f".format(evaluate(Sum(Constant(2), Constant(5))) / 3.0))
    println(runCatching { evaluate(Sum(Constant(1), Unknown)) })
    try {
        println(orders[0].note!!)
    } catch (e: NullPointerException) {
        println("no note")
    }
}
