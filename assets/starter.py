from pso import Particula


class Minha(Particula):
    def atualiza_velocidade(self, gbest):
        r1, r2 = self.rng.random((2, self.n))
        w = 0.9 - 0.5 * self.iteration / self.k
        cognitive = self.c1 * r1 * (self.Pbest - self.X)
        social = self.c2 * r2 * (gbest - self.X)
        self.V = w * self.V + cognitive + social
